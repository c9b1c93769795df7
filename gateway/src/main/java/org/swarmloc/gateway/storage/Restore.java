package org.swarmloc.gateway.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.TextInput;

/**
 * Fills an empty store from a {@linkplain BackupFormat backup} of either database, whole or not at
 * all. PostgreSQL gets one transaction. SQLite and the files are made in a folder of their own, and
 * moved into place at the end.
 */
public final class Restore {
  private static final String STAGING = ".restoring";
  private static final Pattern HEAD = Pattern.compile("(\\d{1,9})\n(\\d{1,9})\n(.*)\n");
  private static final int MAX_TEXT_BYTES = 1 << 20;
  private static final int BATCH_BYTES = 2 << 20;

  private final Path file;
  private final ZipInputStream zip;
  private final StorageSettings target;
  private final Path staging;
  private String member = "";
  private long rows;

  private Restore(Path file, ZipInputStream zip, StorageSettings target) {
    this.file = file;
    this.zip = zip;
    this.target = target;
    staging = target.directory().resolve(STAGING);
  }

  /**
   * Gives the number of the database's rows.
   *
   * @throws BadInputException if the backup is damaged or too new, or the store is not empty
   */
  public static long from(Path file, StorageSettings into) {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file));
        var zip = new ZipInputStream(unpacked(in))) {
      var restore = new Restore(file, zip, into);
      Schema schema = restore.readHead();
      try (DataDirectory directory = DataDirectory.claim(into.directory())) {
        restore.run(schema, directory);
      }
      return restore.rows;
    } catch (IOException e) {
      throw TextInput.failure(file.toString(), e);
    }
  }

  /** A backup whose name ends in {@code .gz} was compressed once more. */
  private static InputStream unpacked(InputStream in) throws IOException {
    in.mark(2);
    int magic = in.read() | in.read() << Byte.SIZE;
    in.reset();
    return magic == GZIPInputStream.GZIP_MAGIC ? new GZIPInputStream(in) : in;
  }

  private Schema readHead() {
    try {
      ZipEntry first = zip.getNextEntry();
      boolean ours = first != null && first.getName().equals(BackupFormat.HEAD);
      Matcher head = HEAD.matcher(ours ? readText() : "");
      if (!head.lookingAt() || Integer.parseInt(head.group(2)) == 0) {
        throw new BadInputException(file.toString(), "is not a backup that swarmloc has made");
      }
      int version = Integer.parseInt(head.group(2));
      if (Integer.parseInt(head.group(1)) > BackupFormat.VERSION
          || version > Schema.CURRENT.scripts().size()) {
        throw new BadInputException(file.toString(), "is a backup from a newer swarmloc");
      }
      member = head.group(3);
      return Schema.CURRENT.upTo(version);
    } catch (IOException | IllegalArgumentException e) {
      throw damaged(e);
    }
  }

  private void run(Schema schema, DataDirectory directory) {
    for (String ending : target.isShared() ? List.<String>of() : List.of("", "-wal")) {
      Path existing = target.directory().resolve(Store.FILE + ending);
      if (Files.exists(existing)) {
        throw new BadInputException(
            existing.toString(), "is in the way; move it, or restore into another --data");
      }
    }
    Engine engine =
        Store.engineFor(new StorageSettings(staging, target.jdbcUrl(), target.retention()));
    try {
      clearStaging();
      Files.createDirectory(staging);
      try (Database database = Database.on(engine)) {
        database.durable().write(sql -> fill(engine, sql, schema));
      }
      if (target.isShared() && !member.isEmpty()) {
        directory.nameMember(member);
      }
      moveIntoPlace();
    } catch (StorageException e) {
      throw new BadInputException(
          target.isShared() ? engine.name() : target.directory().toString(),
          "nothing was restored: " + e.getMessage());
    } catch (IOException e) {
      throw TextInput.failure(target.directory().toString(), e);
    } finally {
      clearStaging();
    }
  }

  private void fill(Engine engine, Sql sql, Schema schema) throws SQLException {
    if (Schema.CURRENT.versionOf(engine, sql) != 0) {
      throw new StorageException("the database holds a server's tables; create an empty one");
    }
    if (target.isShared()) {
      engine.prepare(sql);
    }
    schema.migrate(engine, sql);
    try {
      readEntries(sql, schema);
    } catch (IOException | IllegalArgumentException e) {
      throw damaged(e);
    }
    Schema.CURRENT.migrate(engine, sql);
    if (!target.isShared() && !member.isEmpty() && !member.equals(Store.ONLY_MEMBER)) {
      becomeOnlyMember(sql);
    }
  }

  private void readEntries(Sql sql, Schema schema) throws IOException, SQLException {
    List<String> names = new ArrayList<>();
    for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
      String name = entry.getName();
      String rest = name.substring(name.indexOf('/') + 1);
      if (name.equals(BackupFormat.END) && readText().equals(String.join("\n", names))) {
        return;
      } else if (name.startsWith(BackupFormat.TABLES) && schema.tables().contains(rest)) {
        readTable(sql, rest);
      } else if (name.startsWith(BackupFormat.FILES)
          && BackupFormat.KEPT_FILES.matcher(rest).matches()) {
        readFile(entry, rest);
      } else {
        throw new IOException("the entry " + Ids.quote(name) + " is not as expected");
      }
      names.add(name);
    }
    throw new IOException("its end is missing");
  }

  private void readTable(Sql sql, String table) throws IOException, SQLException {
    var in = new DataInputStream(new BufferedInputStream(zip));
    try {
      for (var batch = readBatch(in); !batch.isEmpty(); batch = readBatch(in)) {
        String marks = String.join(", ", Collections.nCopies(batch.get(0).size(), "?"));
        sql.updateEach("INSERT INTO " + table + " VALUES (" + marks + ")", batch, row -> row);
        rows += batch.size();
      }
    } catch (SQLException e) {
      // The checksum is at the entry's end. If it is wrong, that is the cause to name.
      in.transferTo(OutputStream.nullOutputStream());
      throw e;
    }
  }

  private static List<List<@Nullable Object>> readBatch(DataInputStream in) throws IOException {
    List<List<@Nullable Object>> batch = new ArrayList<>();
    long bytes = 0;
    while (batch.size() < WriteQueue.BATCH && bytes < BATCH_BYTES) {
      List<@Nullable Object> row = BackupFormat.readRow(in);
      if (row.isEmpty()) {
        break;
      }
      if (!batch.isEmpty() && row.size() != batch.get(0).size()) {
        throw new IOException("the rows of a table differ in length");
      }
      batch.add(row);
      for (Object value : row) {
        bytes += value instanceof ByteString it ? it.size() : String.valueOf(value).length();
      }
    }
    return batch;
  }

  private void readFile(ZipEntry entry, String name) throws IOException {
    Path staged = staging.resolve(name);
    Files.copy(zip, staged);
    if (entry.getLastModifiedTime() != null) {
      Files.setLastModifiedTime(staged, entry.getLastModifiedTime());
    }
    Path existing = target.directory().resolve(name);
    if (Files.exists(existing) && Files.mismatch(existing, staged) >= 0) {
      throw new BadInputException(
          existing.toString(),
          "differs from the backup's; move it, or restore into another --data");
    }
  }

  /** Events, and blobs such as the outputs' places, are kept under the member's name. */
  private void becomeOnlyMember(Sql sql) throws SQLException {
    sql.update("UPDATE events SET member = 'former' WHERE member = ?", Store.ONLY_MEMBER);
    sql.update("UPDATE events SET member = ? WHERE member = ?", Store.ONLY_MEMBER, member);
    sql.update(
        "UPDATE OR REPLACE blobs SET name = ? || substr(name, ?) WHERE substr(name, 1, ?) = ?",
        Store.ONLY_MEMBER,
        member.length() + 1,
        member.length() + 1,
        member + " ");
  }

  /** The database comes last, so that a restore that is killed can be run again. */
  private void moveIntoPlace() throws IOException {
    List<File> files = new ArrayList<>(staged());
    files.sort(Comparator.comparing(it -> it.getName().equals(Store.FILE)));
    for (File one : files) {
      Files.move(
          one.toPath(), target.directory().resolve(one.getName()), StandardCopyOption.ATOMIC_MOVE);
    }
  }

  private List<File> staged() {
    return List.of(Objects.requireNonNullElse(staging.toFile().listFiles(), new File[0]));
  }

  private void clearStaging() {
    staged().forEach(File::delete);
    staging.toFile().delete();
  }

  private String readText() throws IOException {
    return new String(zip.readNBytes(MAX_TEXT_BYTES), UTF_8);
  }

  private BadInputException damaged(Exception cause) {
    return new BadInputException(
        file.toString(),
        "is damaged or cut short ("
            + Objects.requireNonNullElse(cause.getMessage(), "it ends within a row")
            + "); nothing was restored");
  }
}
