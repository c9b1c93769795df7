package org.swarmloc.estimators.maps.roads;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import crosby.binary.Fileformat;
import crosby.binary.Osmformat;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Fuzzer;

class RoadNetworkTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          highway=residential                               | FBC | FBC | 50    | 1 | 1
          highway=motorway                                  | C   | ''  | 120   | 2 | 2
          highway=primary,oneway=-1,lanes=3,maxspeed=30 mph | F   | FBC | 48.28 | 3 | 3
          highway=secondary,junction=roundabout,maxspeed=x  | FBC | F   | 70    | 1 | 1
          highway=road,oneway=yes,oneway:bicycle=no         | FBC | FB  | 50    | 1 | 1
          highway=primary,lanes=3,lanes:forward=2           | FBC | FBC | 90    | 2 | 1
          highway=trunk,motorroad=yes,lanes=4,maxspeed=0    | C   | C   | 90    | 2 | 2
          highway=footway,access=yes,bicycle=yes            | FB  | FB  | 5     | 1 | 1
          highway=service,access=private,foot=yes           | F   | F   | 20    | 1 | 1
          """)
  void readsTags(String tags, String along, String against, double kmh, int lanes, int lanesBack) {
    RoadNetwork roads = new Streets().way(tags, 0, 0, 100, 0).network();
    assertThat(initials(roads.road(0))).isEqualTo(along);
    assertThat(initials(roads.road(1))).isEqualTo(against);
    assertThat(roads.road(0).speed() * 3.6).isCloseTo(kmh, within(0.01));
    assertThat(List.of(roads.road(0).lanes(), roads.road(1).lanes()))
        .containsExactly(lanes, lanesBack);
  }

  private static String initials(Road road) {
    return road.allowed().stream()
        .map(mode -> mode.name().substring(0, 1))
        .collect(Collectors.joining());
  }

  @Test
  void aCarGoesRoundAOneWayStreetThatAWalkerTakes() {
    RoadNetwork roads =
        new Streets()
            .way("highway=residential", -100, 0, 0, 0, 0, 100, 300, 100, 300, 0, 400, 0)
            .way("highway=residential,oneway=yes", 300, 0, 0, 0)
            .network();
    Spot from = roads.nearest(-50, 9, 1000, Mode.CAR).orElseThrow();
    Spot to = roads.nearest(350, -700, 1000, Mode.CAR).orElseThrow();
    assertThat(new RoadRouter(roads, Mode.CAR).route(from, to, 1e4).orElseThrow().length())
        .isCloseTo(600, within(0.1));
    RoadRoute walk = new RoadRouter(roads, Mode.FOOT).route(from, to, 1e4).orElseThrow();
    assertThat(walk.length()).isCloseTo(400, within(0.1));
    assertThat(walk.at(150).distance(100, 0)).isLessThan(0.1);
    assertThat(new RoadRouter(roads, Mode.FOOT).route(from, to, 399)).isEmpty();
  }

  @Test
  void aCarSpendsLongerOnTheSlowerRoad() {
    RoadNetwork roads =
        new Streets()
            .way("highway=primary,maxspeed=90", 0, 0, 750, 0)
            .way("highway=primary,maxspeed=30", 750, 0, 1000, 0)
            .network();
    RoadRoute route =
        new RoadRouter(roads, Mode.CAR).route(roads.at(0, 0), roads.at(2, 250), 1e4).orElseThrow();
    assertThat(route.between(0, 1000, 0.5, Mode.CAR)).isCloseTo(750, within(0.1));
    assertThat(route.between(0, 1000, 0.5, Mode.FOOT)).isCloseTo(500, within(0.1));
  }

  @Test
  void aWayThatLeavesTheExtractKeepsThePartsInside() throws IOException {
    String xml = new Streets().way("highway=road", 0, 0, 10, 0, 20, 0, 30, 0, 45, 0).xml();
    RoadNetwork roads = RoadNetwork.read(write(xml.replaceFirst("<node id='3'.*", "")));
    assertThat(roads.arcs()).isEqualTo(4);
    assertThat(roads.length(0) + roads.length(2)).isCloseTo(25, within(0.05));
  }

  @Test
  void gzipAndASecondPassGiveTheSameRoads() throws IOException {
    Path packed = folder.resolve("roads");
    try (var out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      out.write(("\uFEFF\n" + Streets.grid().xml()).getBytes(UTF_8));
    }
    assertThat(RoadNetwork.read(packed, 3).fingerprint())
        .isEqualTo(Streets.grid().network().fingerprint());
  }

  @Test
  void readsPbfAndRefusesOneThatIsCutShort() throws IOException {
    var words = Osmformat.StringTable.newBuilder();
    Stream.of("", "highway", "cycleway", "type", "restriction", "no_u_turn", "from", "via", "to")
        .map(ByteString::copyFromUtf8)
        .forEach(words::addS);
    var nodes =
        Osmformat.DenseNodes.newBuilder()
            .addId(7)
            .addId(2)
            .addLat(0)
            .addLat(0)
            .addLon(-5000)
            .addLon(10_000);
    var way = Osmformat.Way.newBuilder().setId(1).addKeys(1).addVals(2).addRefs(9).addRefs(-2);
    var bytes = new ByteArrayOutputStream();
    block(bytes, "OSMHeader", Osmformat.HeaderBlock.getDefaultInstance());
    var group = Osmformat.PrimitiveGroup.newBuilder().setDense(nodes).addWays(way);
    group
        .addRelationsBuilder()
        .setId(1)
        .addAllKeys(List.of(3, 4))
        .addAllVals(List.of(4, 5))
        .addAllRolesSid(List.of(6, 7, 8))
        .addAllMemids(List.of(1L, 6L, -6L))
        .addTypes(Osmformat.Relation.MemberType.WAY)
        .addTypes(Osmformat.Relation.MemberType.NODE)
        .addTypes(Osmformat.Relation.MemberType.WAY);
    block(
        bytes,
        "OSMData",
        Osmformat.PrimitiveBlock.newBuilder()
            .setStringtable(words)
            .addPrimitivegroup(group)
            .build());
    Path file = Files.write(folder.resolve("roads"), bytes.toByteArray());
    RoadNetwork roads = RoadNetwork.read(file);
    assertThat(roads.road(0).kind()).isEqualTo(RoadClass.CYCLEWAY);
    assertThat(roads.bans(0, 1, Mode.CAR)).isTrue();
    assertThat(roads.bans(1, 0, Mode.CAR)).isFalse();
    assertThat(roads.length(0))
        .as("a thousandth of a degree of the equator")
        .isCloseTo(111.32, within(0.01));
    Files.write(file, Arrays.copyOf(bytes.toByteArray(), bytes.size() - 3));
    assertThatThrownBy(() -> RoadNetwork.read(file)).hasMessageContaining("cut short");
    Fuzzer.standard().file(Files.write(file, bytes.toByteArray()), RoadNetwork::read);
  }

  @Test
  void aRoadGoesOnAcrossThe180thMeridian() throws IOException {
    RoadNetwork roads =
        RoadNetwork.read(
            write(
                """
                <osm><node id='1' lat='0' lon='179.999'/><node id='2' lat='0' lon='180'/>
                <node id='3' lat='0' lon='-180'/><node id='4' lat='0' lon='-179.999'/>
                <way id='1'><nd ref='1'/><nd ref='2'/><tag k='highway' v='road'/></way>
                <way id='2'><nd ref='3'/><nd ref='4'/><tag k='highway' v='road'/></way></osm>
                """));
    assertThat(
            new RoadRouter(roads, Mode.CAR)
                .route(roads.at(0, 0), roads.at(2, 200), 1e4)
                .orElseThrow()
                .length())
        .isCloseTo(222.64, within(0.01));
  }

  @Test
  void spoiltXmlIsReadOrRefused() throws IOException {
    var streets =
        new Streets()
            .way("highway=primary,maxspeed=30 mph,lanes=3,lanes:forward=2", 0, 0, 90, 0, 90, 50)
            .way("highway=road,oneway=-1", 90, 0, 200, 0)
            .restriction("restriction=no_u_turn", 2, 90, 0, 2);
    Fuzzer.standard().file(write(streets.xml()), RoadNetwork::read);
  }

  private static void block(ByteArrayOutputStream out, String type, Message body)
      throws IOException {
    var blob = Fileformat.Blob.newBuilder().setRaw(body.toByteString()).build();
    var header =
        Fileformat.BlobHeader.newBuilder()
            .setType(type)
            .setDatasize(blob.getSerializedSize())
            .build();
    new DataOutputStream(out).writeInt(header.getSerializedSize());
    header.writeTo(out);
    blob.writeTo(out);
  }

  @Test
  void loadsNoExternalEntity() throws IOException {
    Path roads =
        Files.writeString(
            folder.resolve("inner"), Streets.grid().xml().replaceAll("<.?(xml.*|osm>)", ""));
    Path file = write("<!DOCTYPE osm [<!ENTITY e SYSTEM '" + roads.toUri() + "'>]><osm>&e;</osm>");
    assertThatThrownBy(() -> RoadNetwork.read(file)).hasMessageContaining("not valid XML");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          <osm/>                                     | has no roads
          <gpx/>                                     | does not begin with <osm>
          <osm><node id="1" lat="91" lon="0"/></osm> | roads.osm:1: lat is
          <osm><way>                                 | roads.osm:1: not valid XML
          """)
  void saysWhatIsWrongWithAFile(String text, String message) throws IOException {
    Path file = write(text);
    assertThatThrownBy(() -> RoadNetwork.read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("roads.osm"), text);
  }

  @Test
  void aPlaceOutsideTheRoadsIsSaidToBeSwappedIfThatWouldBringItInside() {
    assertThat(Streets.grid().network().outside(4, 51)).endsWith("swapped?");
    assertThat(Streets.grid().network().outside(52, 5)).doesNotContain("swapped");
  }
}
