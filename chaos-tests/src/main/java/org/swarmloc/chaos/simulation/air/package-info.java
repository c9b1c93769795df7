/** Internal: LocSpeck's medium access (Sakr, Masiero and El-Sheimy, 2019, section 2.4). */
@NullMarked
package org.swarmloc.chaos.simulation.air;

import org.jspecify.annotations.NullMarked;
