/** Internal: two-way ranges, and what an anchor learns from them of its own radio and place. */
@NullMarked
package org.swarmloc.estimators.sensors.range;

import org.jspecify.annotations.NullMarked;
