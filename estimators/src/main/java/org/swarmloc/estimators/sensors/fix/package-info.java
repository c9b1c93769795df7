/** Internal: positions from outside. */
@NullMarked
package org.swarmloc.estimators.sensors.fix;

import org.jspecify.annotations.NullMarked;
