/** Internal: what simulated devices report, with errors that no filter is told of. */
@NullMarked
package org.swarmloc.chaos.simulation.sensors;

import org.jspecify.annotations.NullMarked;
