/** Internal: what an anchor learns of its own radio. */
@NullMarked
package org.swarmloc.estimators.calibration;

import org.jspecify.annotations.NullMarked;
