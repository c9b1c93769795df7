package org.swarmloc.gateway.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.OutputFile;
import org.swarmloc.protocol.text.TextInput;

/**
 * Writes all that a server has stored into one {@linkplain BackupFormat file}. It reads one
 * snapshot and changes nothing, so the server may run meanwhile.
 */
public final class Backup {
  /** Rows that are fetched at a time from the tables whose rows may take megabytes. */
  private static final int FEW_ROWS = 4;

  private static final List<String> LARGE_ROWS = List.of("sites", "plans", "blobs");

  private final ZipOutputStream zip;
  private final DataOutputStream out;
  private final List<String> entries = new ArrayList<>();
  private long rows;

  private Backup(OutputStream sink) {
    zip = new ZipOutputStream(sink);
    // Most of the bytes are packed already.
    zip.setLevel(Deflater.BEST_SPEED);
    out = new DataOutputStream(new BufferedOutputStream(zip));
  }

  /**
   * Gives the number of the database's rows. The file is written whole or not at all.
   *
   * @throws BadInputException if there is no sound database, or the file cannot be written
   */
  public static long write(StorageSettings from, Path to) {
    Engine engine = Store.engineFor(from);
    if (!from.isShared()) {
      requireFile(from.directory().resolve(Store.FILE), to);
    }
    try (OutputFile file = OutputFile.create(to);
        Database database = Database.on(engine)) {
      var sink = new BufferedOutputStream(file.stream());
      var backup = new Backup(sink);
      String member =
          from.isShared() ? DataDirectory.memberIn(from.directory()) : Store.ONLY_MEMBER;
      database.reads().snapshot(sql -> backup.addDatabase(engine, sql, member));
      backup.addFiles(from.directory());
      backup.finish();
      sink.flush();
      file.commit();
      return backup.rows;
    } catch (StorageException e) {
      throw new BadInputException(engine.name(), String.valueOf(e.getMessage()));
    } catch (UncheckedIOException e) {
      throw TextInput.failure(
          to.toString(), e.getCause() == null ? new IOException(e) : e.getCause());
    } catch (IOException e) {
      throw TextInput.failure(to.toString(), e);
    }
  }

  /** To connect would make a missing file, and an empty one would pass for a new database. */
  private static void requireFile(Path database, Path to) {
    if (!Files.isRegularFile(database)) {
      throw new BadInputException(
          database.toString(), "there is no such database; give the server's --data or --database");
    }
    OutputFile.requireDistinct(
        to, List.of(database, Path.of(database + "-wal"), Path.of(database + "-shm")));
    if (SqliteFileCheck.isBeyondItsLog(database)) {
      SqliteFileCheck.damage(database)
          .ifPresent(
              damage -> {
                throw new BadInputException(database.toString(), damage);
              });
    }
  }

  private boolean addDatabase(Engine engine, Sql sql, String member) throws SQLException {
    int version = Schema.CURRENT.versionOf(engine, sql);
    if (version == 0) {
      throw new StorageException("holds no data of a swarmloc server");
    }
    try {
      zip.putNextEntry(new ZipEntry(BackupFormat.HEAD));
      out.write((BackupFormat.VERSION + "\n" + version + "\n" + member + "\n").getBytes(UTF_8));
      for (String table : Schema.CURRENT.upTo(version).tables()) {
        begin(new ZipEntry(BackupFormat.TABLES + table));
        addRows(sql, table);
      }
      return true;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void addRows(Sql sql, String table) throws SQLException {
    (LARGE_ROWS.contains(table) ? sql.fetching(FEW_ROWS) : sql)
        .scan(
            "SELECT * FROM " + table,
            row -> {
              try {
                BackupFormat.writeRow(row, out);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
              rows++;
              return true;
            });
  }

  private void addFiles(Path directory) throws IOException {
    if (!Files.isDirectory(directory)) {
      return;
    }
    try (Stream<Path> files = Files.list(directory)) {
      for (Path file : files.sorted().toList()) {
        String name = file.getFileName().toString();
        if (BackupFormat.KEPT_FILES.matcher(name).matches() && Files.isRegularFile(file)) {
          var entry = new ZipEntry(BackupFormat.FILES + name);
          begin(entry.setLastModifiedTime(Files.getLastModifiedTime(file)));
          Files.copy(file, out);
        }
      }
    }
  }

  private void begin(ZipEntry entry) throws IOException {
    out.flush();
    zip.putNextEntry(entry);
    entries.add(entry.getName());
  }

  private void finish() throws IOException {
    byte[] names = String.join("\n", entries).getBytes(UTF_8);
    begin(new ZipEntry(BackupFormat.END));
    out.write(names);
    out.flush();
    zip.finish();
  }
}
