/** Internal: what was seen of a cluster during a run, whether it was simulated or real. */
@NullMarked
package org.swarmloc.chaos.history;

import org.jspecify.annotations.NullMarked;
