package org.swarmloc.estimators.fusion;

import java.util.List;
import org.ejml.data.DMatrix3;
import org.ejml.data.DMatrix3x3;
import org.ejml.dense.fixed.CommonOps_DDF3;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.protocol.Estimate;

/**
 * Widens an estimate by what the filter cannot see: the error of the site's own survey, and the
 * part of its anchors' lasting errors that changes too slowly from place to place to be told from a
 * shift of the whole track. No number of readings averages either out, so each anchor counts once,
 * as in a dilution of precision.
 */
final class SiteError {
  /** In metres: how well an anchor's place is known. */
  private static final double SURVEY = 0.035;

  /** The share of the lasting variance that is such, beside what a link is believed to have. */
  private static final double SLOW_SHARE = 0.1;

  /** With anchors to spare, it adds at most so many times the filter's own covariance. */
  private static final double MOST = 10;

  /** The latest so many links count. */
  private static final int LINKS = 12;

  private SiteError() {}

  static Estimate.Builder widen(Estimate.Builder at, LinkTable links) {
    var information = new DMatrix3x3();
    int anchors = 0;
    List<Link> latest = links.latest(LINKS);
    for (Link link : latest) {
      Pose by = link.slopes;
      if (link.anchor && by != null) {
        double steepness = by.x() * by.x() + by.y() * by.y() + by.z() * by.z();
        double weight =
            1
                / (Math.pow(SURVEY, 2) * steepness
                    + SLOW_SHARE * links.lasting(link)
                    + Math.pow(links.error(link), 2));
        var row = new DMatrix3(by.x(), by.y(), by.z());
        CommonOps_DDF3.multAddOuter(1, information, weight, row, row, information);
        anchors++;
      }
    }
    if (anchors == 0) {
      return at;
    }
    // Where the anchors see nothing, the doubt is the filter's own, and at most so many times that.
    double most = (anchors < 4 ? anchors / 3.0 : MOST);
    double determinant = most * (at.getCovXx() * at.getCovYy() - at.getCovXy() * at.getCovXy());
    information.a11 += at.getCovYy() / determinant;
    information.a22 += at.getCovXx() / determinant;
    information.a12 -= at.getCovXy() / determinant;
    information.a21 = information.a12;
    information.a33 += at.hasZ() ? 1 / (most * at.getCovZz()) : 1;
    var added = new DMatrix3x3();
    if (!CommonOps_DDF3.invert(information, added)
        || !Double.isFinite(added.a11 + added.a22 + added.a33)) {
      return at;
    }
    at.setCovXx(at.getCovXx() + added.a11)
        .setCovXy(at.getCovXy() + added.a12)
        .setCovYy(at.getCovYy() + added.a22);
    return at.hasZ() ? at.setCovZz(at.getCovZz() + added.a33) : at;
  }
}
