/** Internal: a simulated town, with its streets and its mobile network. */
@NullMarked
package org.swarmloc.chaos.simulation.town;

import org.jspecify.annotations.NullMarked;
