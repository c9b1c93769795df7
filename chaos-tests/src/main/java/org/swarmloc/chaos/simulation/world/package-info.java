/** Internal: what is really there in a simulation: bodies, and the barriers between them. */
@NullMarked
package org.swarmloc.chaos.simulation.world;

import org.jspecify.annotations.NullMarked;
