package org.swarmloc.estimators.maps.roads;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import crosby.binary.Fileformat;
import crosby.binary.Osmformat;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.zip.InflaterInputStream;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;

/**
 * Streams OpenStreetMap PBF. The blocks are framed here, because the library's own stream takes a
 * file that was cut short for a whole one.
 */
final class OsmPbf {
  static final int SIGNATURE_BYTES = 32;

  /** The format's own limit on a block, in bytes. */
  private static final int LARGEST = 32 << 20;

  private static final double NANO = 1e-9;
  private static final Set<String> FEATURES = Set.of("OsmSchema-V0.6", "DenseNodes");

  private final String place;
  private final Extract.Sink sink;

  private OsmPbf(String place, Extract.Sink sink) {
    this.place = place;
    this.sink = sink;
  }

  static boolean begins(byte[] head) {
    return head.length > 0 && head[0] == 0 && new String(head, UTF_8).contains("OSMHeader");
  }

  static void read(String place, BufferedInputStream in, Extract.Sink sink) throws IOException {
    var reader = new OsmPbf(place, sink);
    try {
      for (in.mark(1); in.read() >= 0; in.mark(1)) {
        in.reset();
        reader.block(new DataInputStream(in));
      }
    } catch (InvalidProtocolBufferException | IndexOutOfBoundsException e) {
      throw new BadInputException(place, "the PBF data is damaged", e);
    }
  }

  private void block(DataInputStream in) throws IOException {
    var header = Fileformat.BlobHeader.parseFrom(bytes(in, in.readInt()));
    var blob = Fileformat.Blob.parseFrom(bytes(in, header.getDatasize()));
    if (header.getType().equals("OSMHeader")) {
      for (String feature :
          Osmformat.HeaderBlock.parseFrom(unpack(blob)).getRequiredFeaturesList()) {
        if (!FEATURES.contains(feature)) {
          throw new BadInputException(
              place, "needs the PBF feature " + Ids.quote(feature) + ", which is not supported");
        }
      }
    } else if (header.getType().equals("OSMData")) {
      var block = Osmformat.PrimitiveBlock.parseFrom(unpack(blob));
      List<String> words =
          block.getStringtable().getSList().stream().map(ByteString::toStringUtf8).toList();
      for (Osmformat.PrimitiveGroup group : block.getPrimitivegroupList()) {
        group.getNodesList().forEach(it -> node(block, it.getId(), it.getLat(), it.getLon()));
        dense(block, group.getDense());
        group.getWaysList().forEach(way -> way(way, words));
        group.getRelationsList().forEach(relation -> relation(relation, words));
      }
    }
  }

  private byte[] bytes(DataInputStream in, int size) throws IOException {
    if (size < 0 || size > LARGEST) {
      throw new BadInputException(place, "the PBF data is damaged");
    }
    var bytes = new byte[size];
    in.readFully(bytes);
    return bytes;
  }

  private byte[] unpack(Fileformat.Blob blob) throws IOException {
    if (blob.hasRaw()) {
      return blob.getRaw().toByteArray();
    }
    if (!blob.hasZlibData()) {
      throw new BadInputException(place, "its blocks must be compressed with zlib, or not at all");
    }
    try (var in = new InflaterInputStream(blob.getZlibData().newInput())) {
      return in.readNBytes(LARGEST);
    }
  }

  private void dense(Osmformat.PrimitiveBlock block, Osmformat.DenseNodes nodes) {
    long id = 0;
    long lat = 0;
    long lon = 0;
    for (int i = 0; i < nodes.getIdCount(); i++) {
      id += nodes.getId(i);
      lat += nodes.getLat(i);
      lon += nodes.getLon(i);
      node(block, id, lat, lon);
    }
  }

  private void node(Osmformat.PrimitiveBlock block, long id, long latSteps, long lonSteps) {
    double lat = NANO * (block.getLatOffset() + block.getGranularity() * latSteps);
    double lon = NANO * (block.getLonOffset() + block.getGranularity() * lonSteps);
    if (Math.abs(lat) > 90 + NANO || Math.abs(lon) > 180 + NANO) {
      throw new BadInputException(place, "node " + id + " is not on the globe");
    }
    sink.node(id, lat, lon);
  }

  private void way(Osmformat.Way way, List<String> words) {
    var nodes = new long[way.getRefsCount()];
    Arrays.setAll(nodes, i -> way.getRefs(i) + (i == 0 ? 0 : nodes[i - 1]));
    sink.way(way.getId(), nodes, tags(way.getKeysList(), way.getValsList(), words));
  }

  private void relation(Osmformat.Relation relation, List<String> words) {
    var members = new ArrayList<Restriction.RelationMember>();
    long id = 0;
    for (int i = 0; i < relation.getMemidsCount(); i++) {
      id += relation.getMemids(i);
      String type = relation.getTypes(i).name().toLowerCase(Locale.ROOT);
      members.add(new Restriction.RelationMember(type, id, words.get(relation.getRolesSid(i))));
    }
    Restriction.of(members, tags(relation.getKeysList(), relation.getValsList(), words))
        .forEach(sink::restriction);
  }

  private static Map<String, String> tags(
      List<Integer> keys, List<Integer> values, List<String> words) {
    var tags = new HashMap<String, String>();
    for (int i = 0; i < keys.size(); i++) {
      tags.put(words.get(keys.get(i)), words.get(values.get(i)));
    }
    return tags;
  }
}
