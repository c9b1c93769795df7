package org.swarmloc.gateway.sharing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.swarmloc.gateway.Client.patiently;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.Client;
import org.swarmloc.gateway.storage.FloorPictures;

class SharedSiteTest extends TwoMembers {
  private static final String LOSER = "replaced-site-1.geojson";

  private static void edit(SharingMember member, String zone) {
    assertThat(member.sharing.site().change(SharingMember.siteWithZone(zone), tag -> true))
        .isPresent();
  }

  private static Optional<FloorPictures.Picture> picture(String content) {
    return Optional.of(new FloorPictures.Picture("image/png", ByteString.copyFromUtf8(content)));
  }

  @Test
  void theEditThatLosesBetweenIslandsIsKeptOnEveryMember() {
    network.cut.add("b");
    edit(a, "west");
    edit(b, "east");
    network.cut.clear();
    a.follow(b);
    network.rounds();
    for (SharingMember member : List.of(a, b)) {
      patiently().until(() -> !member.situation.faults().current().isEmpty());
      assertThat(member.situation.faults().current().get(0).detail()).contains(LOSER);
      assertThat(member.directory.resolve(LOSER)).content().contains("west");
      assertThat(member.store.sites().current().orElseThrow()).contains("east");
    }
  }

  @Test
  void editsInTurnThroughTwoMembersAreNoConflict() {
    edit(a, "first");
    b.follow(a);
    edit(b, "second");
    a.follow(b);
    network.rounds();
    assertThat(a.directory.resolve(LOSER)).doesNotExist();
    assertThat(a.situation.faults().current()).isEmpty();
  }

  private static String saveWithPicture(SharingMember member, String content) {
    Site site = Site.parse("test", "{\"units\":\"m\",\"plans\":[{\"floor\":0}]}");
    var saved =
        member
            .sharing
            .versions()
            .save(site, Map.of("0", picture(content).orElseThrow()), tag -> true);
    return Client.parse(saved.orElseThrow().site().geoJson()).at("/plans/0/revision").asText();
  }

  @Test
  void whicheverIslandsSiteWinsItsPictureIsThere() {
    network.cut.add("b");
    String west = saveWithPicture(a, "west");
    String east = saveWithPicture(b, "east");
    network.cut.clear();
    network.rounds();
    assertThat(b.sharing.versions().picture("0", west)).isEqualTo(picture("west"));
    assertThat(a.sharing.versions().picture("0", east)).isEqualTo(picture("east"));
  }

  @Test
  void aPictureGoesOnceNoVersionNamesIt() {
    String named = saveWithPicture(a, "named");
    a.sharing.plans().change("sha256-00", picture("of a save that failed"));
    network.pass(2 * 86_400);
    saveWithPicture(a, "next");
    assertThat(a.sharing.versions().picture("0", named)).isPresent();
    assertThat(a.sharing.versions().picture("0", "sha256-00")).isEmpty();
  }

  @Test
  void picturesReachALateJoinerAndADeletedOneStaysDeleted() {
    a.sharing.plans().change("0", picture("ground"));
    a.sharing.plans().change("1", picture("first"));
    assertThat(b.sharing.plans().find("1")).isEqualTo(picture("first"));
    network.stop("b");
    a.sharing.plans().change("1", Optional.empty());
    network.stop("a");
    List<SharingMember> members =
        List.of(network.start("a"), network.start("b"), network.start("c"));
    network.rounds();
    for (SharingMember member : members) {
      assertThat(member.sharing.plans().find("0")).isEqualTo(picture("ground"));
      assertThat(member.sharing.plans().find("1")).isEmpty();
    }
  }
}
