package org.swarmloc.estimators.sensors.signal.body;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import java.lang.reflect.Proxy;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.StateFuzzer;
import org.swarmloc.estimators.sensors.signal.body.state.SavedWearer;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

class BodyShadowingTest {
  private static final Site SITE =
      Site.parse(
          "site",
          """
          {"type": "FeatureCollection", "units": "m",
           "nodes": {"ann": {"tags": {"c": "chest", "b": "back", "w": "wrist"}}},
           "features": [
            {"type": "Feature", "properties": {"kind": "anchor", "id": "east"},
             "geometry": {"type": "Point", "coordinates": [1000, 0]}},
            {"type": "Feature", "properties": {"kind": "anchor", "id": "south"},
             "geometry": {"type": "Point", "coordinates": [0, -1000]}}]}
          """);

  private double speed;
  private Measurement passed;

  /** In front of a filter that believes in a walk to the east, and shows what it was given. */
  private final Filter wearer =
      new WearerFilter(
          (Filter)
              Proxy.newProxyInstance(
                  getClass().getClassLoader(),
                  new Class<?>[] {Filter.class},
                  (proxy, method, arguments) -> {
                    if (arguments[0] instanceof Double time) {
                      return Optional.of(
                          Estimate.newBuilder().setTime(time).setX(speed * time).build());
                    }
                    passed = (Measurement) arguments[0];
                    return Filter.Outcome.USED;
                  }),
          SITE,
          SavedWearer.newBuilder().setNode("ann").build());

  private static Measurement rss(double time, String tag, String receiver) {
    var rss = Measurement.Rss.newBuilder().setPeer(receiver).setTag(tag).setRss(-70);
    return Measurement.newBuilder().setTime(time).setNode("ann").setRss(rss).build();
  }

  private double correction(double time, String tag, String receiver) {
    wearer.update(rss(time, tag, receiver));
    return passed.getRss().getRss() + 70;
  }

  private void sense(Measurement.Imu.Builder imu) {
    wearer.update(Measurement.newBuilder().setTime(0).setNode("ann").setImu(imu).build());
  }

  @Test
  void theTrackTellsWhichTagsAreShadowedUntilThePersonStands() {
    speed = 1.4;
    for (int time = 0; time < 5; time++) {
      correction(time, "c", "east");
    }
    assertThat(correction(5, "c", "east")).isCloseTo(-3, within(0.2));
    assertThat(correction(5, "b", "east")).isCloseTo(3, within(0.2));
    assertThat(correction(5, "w", "south")).isCloseTo(-3, within(0.2));
    assertThat(correction(5, "c", "south")).isCloseTo(0, within(0.1));
    assertThat(correction(5, "unlisted", "east")).isZero();
    assertThat(correction(5, "c", "unlisted")).isZero();
    speed = 0;
    correction(100, "c", "east");
    assertThat(correction(101, "c", "east")).isZero();
  }

  @Test
  void aCompassTellsEvenAtRest() {
    // A quarter turn about east stands a device upright, with its face to the south.
    sense(Measurement.Imu.newBuilder().setTag("c").setQx(Math.sqrt(0.5)).setQw(Math.sqrt(0.5)));
    assertThat(correction(0, "c", "south")).isCloseTo(-3, within(0.01));

    // Upright with its face to the east, its x axis points north; on the back, she faces west.
    sense(Measurement.Imu.newBuilder().setTag("b").setAy(9.8).setMx(20).setMy(-40).setMz(0));
    assertThat(correction(0, "c", "east")).isCloseTo(3, within(0.01));
  }

  @Test
  void aWearersStateComesBackWholeOrIsRefused() {
    FilterFactory filters = Filters.standard();
    Filter filter = filters.create(SITE, "ann", 1);
    var step = Measurement.Step.newBuilder().setLength(0.7).setHeading(1);
    filter.update(Measurement.newBuilder().setTime(0).setNode("ann").setStep(step).build());
    ByteString saved = filter.save();

    assertThat(filters.restore(SITE, saved)).isInstanceOf(WearerFilter.class);
    assertThat(filters.restore(SITE, saved).save()).isEqualTo(saved);
    StateFuzzer.restoresOrRefuses(filters, SITE, saved);
    assertThat(filters.create(SITE, "bob", 1)).isNotInstanceOf(WearerFilter.class);
    assertThatThrownBy(() -> filters.restore(SITE, saved.substring(0, saved.size() - 3)))
        .isInstanceOf(BadInputException.class);
  }
}
