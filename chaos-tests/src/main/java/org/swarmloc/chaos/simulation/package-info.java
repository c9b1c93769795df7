/** Internal: a seeded swarm, run tick by tick, with its measurements and the truth behind them. */
@NullMarked
package org.swarmloc.chaos.simulation;

import org.jspecify.annotations.NullMarked;
