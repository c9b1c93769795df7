/** Internal: how simulated bodies find their way and move. */
@NullMarked
package org.swarmloc.chaos.simulation.motion;

import org.jspecify.annotations.NullMarked;
