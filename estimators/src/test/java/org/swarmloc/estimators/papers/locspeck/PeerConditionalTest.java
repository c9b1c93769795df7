package org.swarmloc.estimators.papers.locspeck;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.ejml.data.DMatrix2x2;
import org.junit.jupiter.api.Test;

class PeerConditionalTest {
  /**
   * The peer's y error is half of this node's x error, plus its own. So cov(x, x_c) has one entry,
   * above the diagonal: 4 / 2. The equations as printed would tie the peer's x to this node's y.
   */
  @Test
  void conditionsOnTheTransposeOfAnAsymmetricCrossCovariance() {
    var local = new Gaussian(1, 1, 4, 0, 9);
    var peer = new Gaussian(10, 20, 5, 0, 3);
    var conditional = PeerConditional.of(local, peer, new DMatrix2x2(0, 2, 0, 0));

    assertThat(conditional.meanX(3, 7)).isCloseTo(10, within(1e-12));
    assertThat(conditional.meanY(3, 7)).isCloseTo(21, within(1e-12));
    assertThat(conditional.peer().xx()).isCloseTo(5, within(1e-12));
    assertThat(conditional.peer().yy()).isCloseTo(3 - 0.25 * 4, within(1e-12));
  }

  @Test
  void aStaleCrossCovarianceIsCutDownUntilTheConditionalIsValid() {
    var local = Gaussian.round(0, 0, 1);
    var peer = new Gaussian(5, 0, 4, 0, 0.01);
    var stale = new LocSpeckLink(new DMatrix2x2(0, 0.9, 0, 0), 2);

    Gaussian given = PeerConditional.of(local, peer, stale.crossFor(local, peer)).peer();
    assertThat(given.yy()).isCloseTo(0.01 * (1 - 0.99 * 0.99), within(1e-12));
  }
}
