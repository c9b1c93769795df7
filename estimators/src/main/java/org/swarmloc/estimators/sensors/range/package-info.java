/** Internal: what an anchor learns of its own radio. */
@NullMarked
package org.swarmloc.estimators.sensors.range;

import org.jspecify.annotations.NullMarked;
