/** Internal: the scenarios: a site, who is in it, what they carry and what they do. */
@NullMarked
package org.swarmloc.chaos.simulation.scenarios;

import org.jspecify.annotations.NullMarked;
