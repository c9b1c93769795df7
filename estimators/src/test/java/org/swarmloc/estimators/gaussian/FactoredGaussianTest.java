package org.swarmloc.estimators.gaussian;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FactoredGaussianTest {
  private static final int SIZE = 12;

  /** An odometer's Jacobian is wider than it is tall: its errors move the pose, and stay. */
  @ParameterizedTest
  @CsvSource({"4, 4", "4, 7", "2, 12"})
  void propagatingIsMultiplyingByTheWholeJacobian(int rows, int columns) {
    var random = new Random(1);
    var belief = new FactoredGaussian(SIZE, 1);
    for (int source = 0; source < 5; source++) {
      belief.independent.addOuter(random.doubles(SIZE).toArray(), 1);
      belief.dependent.addOuter(random.doubles(SIZE).toArray(), 1);
      belief.factors.add(source, random.doubles(SIZE).toArray(), 1);
    }
    DMatrixRMaj block = RandomMatrices_DDRM.rectangle(rows, columns, random);
    DMatrixRMaj whole = CommonOps_DDRM.identity(SIZE);
    CommonOps_DDRM.insert(block, whole, 0, 0);
    DMatrixRMaj expected =
        CommonOps_DDRM.multTransB(
            CommonOps_DDRM.mult(whole, covariance(belief), null), whole, null);

    belief.propagate(block);
    assertThat(covariance(belief).data)
        .containsExactly(expected.data, within(1e-5)); // Factors are floats.
  }

  /** Five sources span only five of the twelve directions, so rounding could make one negative. */
  @Test
  void aBriefSaveIsAsSureAsTheWholeAndInNoDirectionSurer() {
    var random = new Random(1);
    var belief = new FactoredGaussian(SIZE, 1);
    for (int source = 0; source < 5; source++) {
      belief.factors.add(source, random.doubles(SIZE).toArray(), 1);
    }

    var brief = new FactoredGaussian(belief.saveBrief(), 2);

    assertThat(covariance(brief).data).containsExactly(covariance(belief).data, within(1e-3));
    assertThat(
            MatrixFeatures_DDRM.isPositiveDefinite(
                CommonOps_DDRM.subtract(covariance(brief), covariance(belief), null)))
        .isTrue();
    assertThat(brief.independent.isZero()).as("all of it may be shared with peers").isTrue();
  }

  private static DMatrixRMaj covariance(FactoredGaussian belief) {
    var matrix = new DMatrixRMaj(SIZE, SIZE);
    Arrays.setAll(matrix.data, i -> belief.covariance(i / SIZE, i % SIZE));
    return matrix;
  }
}
