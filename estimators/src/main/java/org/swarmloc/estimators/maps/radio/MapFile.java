package org.swarmloc.estimators.maps.radio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.ByteString;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.swarmloc.estimators.maps.radio.state.StoredLattice;
import org.swarmloc.estimators.maps.radio.state.StoredMap;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Gunzip;
import org.swarmloc.protocol.text.TextInput;

/** A map's bytes: a line with the format's name and version, then gzipped protobuf. */
public final class MapFile {
  private static final int VERSION = 1;
  private static final String FORMAT = "swarmloc radio map ";
  private static final Pattern HEADER = Pattern.compile(FORMAT + "(\\d{1,9})\n");

  /** In bytes, once unpacked: twenty times the map of a shopping centre. */
  private static final int MAX_SIZE = 256 << 20;

  private MapFile() {}

  public static byte[] bytes(SignalModel map) {
    var bytes = new ByteArrayOutputStream();
    bytes.writeBytes((FORMAT + VERSION + "\n").getBytes(ISO_8859_1));
    try (var packed = new GZIPOutputStream(bytes)) {
      stored(map).writeTo(packed);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /**
   * Reads the map of that site.
   *
   * @throws BadInputException if the file is missing, damaged, newer or of another site
   */
  public static SignalModel read(Path file, Site site) {
    String place = file.toString();
    try (InputStream raw = Files.newInputStream(file);
        InputStream in =
            place.toLowerCase(Locale.ROOT).endsWith(".gz") ? new Gunzip(place, raw) : raw) {
      return read(place, new BufferedInputStream(in), site);
    } catch (IOException e) {
      throw TextInput.failure(place, e);
    }
  }

  /** As {@link #read(Path, Site)}, with the name that errors give the bytes. */
  public static SignalModel read(String place, InputStream in, Site site) throws IOException {
    int version = version(place, in);
    if (version > VERSION) {
      throw new BadInputException(
          place,
          "is a radio map of version " + version + ", and this swarmloc reads up to " + VERSION);
    }
    StoredMap stored;
    try {
      stored = unpack(place, in);
    } catch (IOException e) {
      throw damaged(place);
    }
    Optional<String> difference = SiteMark.difference(stored.getSite(), site);
    if (difference.isPresent()) {
      throw new BadInputException(place, "is the radio map of another site: " + difference.get());
    }
    return load(place, stored, site);
  }

  /** It is unpacked once for its size alone, so that too large a one is never held. */
  private static StoredMap unpack(String place, InputStream in) throws IOException {
    byte[] packed = in.readNBytes(MAX_SIZE);
    try (var measured = new GZIPInputStream(new ByteArrayInputStream(packed));
        var unpacked = new GZIPInputStream(new ByteArrayInputStream(packed))) {
      if (measured.skip(MAX_SIZE + 1) > MAX_SIZE) {
        throw new BadInputException(place, "is a radio map of more than " + MAX_SIZE + " bytes");
      }
      return StoredMap.parseFrom(unpacked);
    }
  }

  private static int version(String place, InputStream in) throws IOException {
    var line = new StringBuilder();
    for (int next = in.read(); next >= 0; next = in.read()) {
      if (line.append((char) next).length() > 2 * FORMAT.length() || next == '\n') {
        break;
      }
    }
    Matcher header = HEADER.matcher(line);
    if (!header.matches()) {
      throw line.indexOf(FORMAT) == 0
          ? damaged(place)
          : new BadInputException(place, "is not a radio map; survey and learn make one");
    }
    return Integer.parseInt(header.group(1));
  }

  private static StoredMap stored(SignalModel map) {
    CellLevels field = map.field();
    var stored =
        StoredMap.newBuilder()
            .setSite(map.mark())
            .setLattice(map.lattice().save())
            .addAllSources(map.sources())
            .setMeans(ByteString.copyFrom(field.means))
            .setDeviations(ByteString.copyFrom(field.deviations))
            .setChances(ByteString.copyFrom(field.chances))
            .setWeakness(map.weaknessCodes())
            .setNoise(map.trust().noise())
            .setRedundancy(map.trust().redundancy())
            .setSharpness(map.trust().sharpness())
            .setCalibrated(map.trust().calibrated());
    for (int cell = 0; cell < map.lattice().size(); cell++) {
      stored.addEntries(field.starts[cell + 1] - field.starts[cell]);
      int before = -1;
      for (int entry = field.starts[cell]; entry < field.starts[cell + 1]; entry++) {
        stored.addSourceSteps(field.sources[entry] - before);
        before = field.sources[entry];
      }
    }
    return stored.build();
  }

  private static SignalModel load(String place, StoredMap stored, Site site) {
    if (!isSound(stored)) {
      throw damaged(place);
    }
    int[] starts = new int[stored.getEntriesCount() + 1];
    int[] sources = new int[stored.getSourceStepsCount()];
    for (int cell = 0; cell < stored.getEntriesCount(); cell++) {
      starts[cell + 1] = starts[cell] + stored.getEntries(cell);
      int source = -1;
      for (int entry = starts[cell]; entry < starts[cell + 1]; entry++) {
        int step = stored.getSourceSteps(entry);
        if (step < 1 || step > stored.getSourcesCount() - 1 - source) {
          throw damaged(place);
        }
        source += step;
        sources[entry] = source;
      }
    }
    Position shift = SiteMark.shift(stored.getSite(), site);
    StoredLattice grid = stored.getLattice();
    return new SignalModel(
        SiteMark.of(site),
        new Lattice(
            grid.toBuilder()
                .setWest(grid.getWest() + shift.x())
                .setSouth(grid.getSouth() + shift.y())
                .build()),
        stored.getSourcesList(),
        new CellLevels(
            starts,
            sources,
            stored.getMeans().toByteArray(),
            stored.getDeviations().toByteArray(),
            stored.getChances().toByteArray()),
        stored.getWeakness().toByteArray(),
        new Trust(
            stored.getNoise(),
            stored.getRedundancy(),
            stored.getSharpness(),
            stored.getCalibrated()));
  }

  private static boolean isSound(StoredMap map) {
    StoredLattice grid = map.getLattice();
    BitSet present = BitSet.valueOf(grid.getPresent().asReadOnlyByteBuffer());
    double points = (double) grid.getColumns() * grid.getRows() * grid.getFloorsCount();
    int entries = map.getSourceStepsCount();
    return grid.getColumns() > 0
        && grid.getSpacing() > 0
        && Double.isFinite(grid.getWest() + grid.getSouth() + grid.getSpacing())
        && grid.getFloorsList().stream().distinct().sorted().toList().equals(grid.getFloorsList())
        && points <= Lattice.MAX_POINTS
        && !present.isEmpty()
        && present.length() <= points
        && present.cardinality() == map.getEntriesCount()
        && map.getWeakness().size() == map.getEntriesCount()
        && map.getEntriesList().stream().mapToLong(Integer::toUnsignedLong).sum() == entries
        && map.getMeans().size() == entries
        && map.getDeviations().size() == entries
        && map.getChances().size() == entries
        && map.getNoise() > 0
        && map.getRedundancy() >= 0
        && map.getSharpness() > 0
        && Double.isFinite(map.getNoise() + map.getRedundancy() + map.getSharpness());
  }

  private static BadInputException damaged(String place) {
    return new BadInputException(place, "is a damaged radio map; make it again");
  }
}
