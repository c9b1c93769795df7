package org.swarmloc.estimators.maps.roads;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.TextInput;

/**
 * The roads of a file, and the places of their nodes. Nodes come before the ways that say which of
 * them matter, so a small file's are all held, and a large file is read a second time.
 */
final class Extract {
  /** Takes what a file holds, in any order. */
  interface Sink {
    void node(long id, double lat, double lon);

    default void way(long id, long[] nodes, Map<String, String> tags) {}

    default void restriction(Restriction restriction) {}
  }

  @SuppressWarnings("ArrayRecordComponent") // a list would take four times the memory
  record Way(long id, long[] nodes, Road forward, Road backward) {}

  /** 64 MB of them. */
  static final int MOST_HELD = 4 << 20;

  /** OpenStreetMap's own resolution, about a centimetre. */
  private static final double STEPS_PER_DEGREE = 1e7;

  private static final long NOWHERE = Long.MIN_VALUE;

  final List<Way> ways = new ArrayList<>();
  final List<Restriction> restrictions = new ArrayList<>();

  /** OpenStreetMap cuts a road at the 180th meridian, into two nodes that are really one. */
  private final Map<Integer, Integer> twins = new HashMap<>();

  /** Those of the roads' nodes, in order. */
  private final long[] ids;

  private final long[] places;

  Extract(Path file, int mostHeld) {
    var first = new FirstPass(mostHeld);
    read(file, first);
    long[] all = ways.stream().flatMapToLong(way -> LongStream.of(way.nodes)).sorted().toArray();
    ids =
        IntStream.range(0, all.length)
            .filter(i -> i == 0 || all[i] != all[i - 1])
            .mapToLong(i -> all[i])
            .toArray();
    places = new long[ids.length];
    Arrays.fill(places, NOWHERE);
    if (first.count <= mostHeld) {
      var held = first.held.build().iterator();
      while (held.hasNext()) {
        put(held.nextLong(), held.nextLong());
      }
    } else if (Files.isRegularFile(file)) {
      read(file, (id, lat, lon) -> put(id, pack(lat, lon)));
    } else {
      throw new BadInputException(
          file.toString(),
          "has more than " + mostHeld + " nodes, so it must be a file, not a pipe");
    }
    Map<Double, Integer> onMeridian = new HashMap<>();
    for (int i = 0; i < ids.length; i++) {
      if (Math.abs(lon(places[i])) == 180) {
        onMeridian.putIfAbsent(lat(places[i]), i);
        twins.put(i, onMeridian.get(lat(places[i])));
      }
    }
  }

  int size() {
    return ids.length;
  }

  /** The number of a road's node, or -1 if it lies beyond the edge of the extract. */
  int index(long id) {
    int index = Arrays.binarySearch(ids, id);
    if (index < 0 || places[index] == NOWHERE) {
      return -1;
    }
    return twins.isEmpty() ? index : twins.getOrDefault(index, index);
  }

  /** Latitude and longitude, in one number. */
  long place(int index) {
    return places[index];
  }

  static double lat(long place) {
    return (int) (place >> Integer.SIZE) / STEPS_PER_DEGREE;
  }

  static double lon(long place) {
    return (int) place / STEPS_PER_DEGREE;
  }

  private static long pack(double lat, double lon) {
    return (Math.round(lat * STEPS_PER_DEGREE) << Integer.SIZE)
        | (Math.round(lon * STEPS_PER_DEGREE) & 0xFFFFFFFFL);
  }

  private void put(long id, long place) {
    int index = Arrays.binarySearch(ids, id);
    if (index >= 0) {
      places[index] = place;
    }
  }

  private static void read(Path file, Sink sink) {
    String place = file.toString();
    try (var in = new BufferedInputStream(TextInput.bytes(file))) {
      in.mark(OsmPbf.SIGNATURE_BYTES);
      byte[] head = in.readNBytes(OsmPbf.SIGNATURE_BYTES);
      in.reset();
      if (OsmPbf.begins(head)) {
        OsmPbf.read(place, in, sink);
      } else if (new String(head, UTF_8).startsWith("BZh")) {
        throw new BadInputException(place, "is compressed with bzip2; unpack it, or use PBF");
      } else {
        OsmXml.read(place, TextInput.decode(place, in), sink);
      }
    } catch (IOException e) {
      throw TextInput.failure(place, e);
    }
  }

  private final class FirstPass implements Sink {
    private final Map<Road, Road> shared = new HashMap<>();
    private final LongStream.Builder held = LongStream.builder();
    private final int mostHeld;
    private long count;

    FirstPass(int mostHeld) {
      this.mostHeld = mostHeld;
    }

    @Override
    public void node(long id, double lat, double lon) {
      if (++count <= mostHeld) {
        held.add(id).add(pack(lat, lon));
      }
    }

    @Override
    public void way(long id, long[] nodes, Map<String, String> tags) {
      var read = new Tags(tags);
      read.road(true)
          .ifPresent(
              forward ->
                  ways.add(
                      new Way(id, nodes, share(forward), share(read.road(false).orElseThrow()))));
    }

    @Override
    public void restriction(Restriction restriction) {
      restrictions.add(restriction);
    }

    private Road share(Road road) {
      return shared.computeIfAbsent(road, Function.identity());
    }
  }
}
