/** Internal: the default filter's use of cell rows. */
@NullMarked
package org.swarmloc.estimators.sensors.cell;

import org.jspecify.annotations.NullMarked;
