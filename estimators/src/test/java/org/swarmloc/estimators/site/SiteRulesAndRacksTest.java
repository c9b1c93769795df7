package org.swarmloc.estimators.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.protocol.BadInputException;

class SiteRulesAndRacksTest {
  private static final String STORE =
      """
      {'units':'m','features':[
       {'properties':{'kind':'anchor','id':'A','yaw':1.5,'pitch':-0.25,'roll':'3.14'}},
       {'properties':{'kind':'rack','id':'R','bays':4,'levels':'1.5, 0, 3'},
        'geometry':{'type':'Polygon','coordinates':[[[8,0],[8,1],[0,1],[0,0]]]}},
       {'properties':{'kind':'zone','id':'Z','alert':'none','for':['vehicle','Red Watch'],
         'dwell':90,'standby':true},
        'geometry':{'type':'Polygon','coordinates':[[[0,0],[4,0],[4,4]]]}}],
       'nodes':{'*':{'attributes':{'owner':'depot'}},
        'pallet':{'height':0,'standby':true,'attributes':{'Order':4711}},
        'ann':{'kind':'person','team':'red watch'}},
       'rules':[{'type':'proximity','between':['vehicle','person'],'within':3},
        {'type':'separation','team':'*','beyond':15},
        {'type':'threshold','name':'air','below':100}]}
      """;

  /** Read twice, so that everything has been through the site's own text. */
  private final Site site = Site.parse("copy", parse(STORE).tiedTo(50, 8).geoJson());

  @Test
  void anAnchorHasItsAxes() {
    Anchor anchor = site.anchor("A").orElseThrow();
    assertThat(List.of(anchor.yaw(), anchor.pitch(), anchor.roll()))
        .containsExactly(1.5, -0.25, 3.14);
  }

  @Test
  void aRackIsAnObstacleThatKeepsItsFirstCorner() {
    PlanFeature.Rack rack = site.plan(PlanFeature.Rack.class).get(0);
    assertThat(site.plan(PlanFeature.Obstacle.class)).containsExactly(rack);
    assertThat(rack.bays()).isEqualTo(4);
    assertThat(rack.levels()).containsExactly(0.0, 1.5, 3.0);
    assertThat(rack.geometry().getCoordinates()[0].x).isEqualTo(8);
  }

  @Test
  void aZoneSaysWhomItConcerns() {
    PlanFeature.Zone zone = site.plan(PlanFeature.Zone.class).get(0);
    assertThat(zone.alertsOnEnter() || zone.alertsOnExit()).isFalse();
    assertThat(zone.dwell()).hasValue(90);
    assertThat(zone.standby()).isTrue();
    assertThat(zone.appliesTo(site.profile("ann"))).isTrue();
    assertThat(zone.appliesTo(site.profile("pallet"))).isFalse();
  }

  @Test
  void aHeightOfZeroDiffersFromNone() {
    assertThat(site.profile("pallet").hasHeight()).isTrue();
    assertThat(site.profile("ann").hasHeight()).isFalse();
    assertThat(site.profile("ann").height()).isZero();
  }

  @Test
  void attributesAddToThoseOfEveryNode() {
    assertThat(site.profile("pallet").attributes())
        .containsExactly(entry("owner", "depot"), entry("Order", "4711"));
    assertThat(site.profile("pallet").standby()).isTrue();
    assertThat(site.profile("ann").standby()).isFalse();
  }

  @Test
  void readsRules() {
    assertThat(site.rules())
        .containsExactly(
            new Parts.ProximityRule("vehicle", "person", 3),
            new Parts.SeparationRule("*", 15),
            new Parts.ThresholdRule("air", OptionalDouble.of(100), OptionalDouble.empty()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'yaw':1.5 | 'yaw':90 | is it in degrees?",
        "'height':0 | 'height':-250 | height is -250",
        "'bays':4 | 'bays':2.5 | bays must be a whole number",
        "'within':3 | 'inside':3 | site:11: rule 1: it needs within",
        "'separation' | 'distance' | rule 2: type is",
        "'below':100 | 'below':100,'above':50 | every reading would raise it"
      })
  void namesWhatIsWrong(String right, String wrong, String message) {
    assertThatThrownBy(() -> parse(STORE.replace(right, wrong)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  private static Site parse(String json) {
    return Site.parse("site", json.replace('\'', '"'));
  }
}
