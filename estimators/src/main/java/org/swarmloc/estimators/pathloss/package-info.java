/** Internal: how much of a signal is lost on its way, going by the plan alone. */
@NullMarked
package org.swarmloc.estimators.pathloss;

import org.jspecify.annotations.NullMarked;
