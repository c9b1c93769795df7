/** Internal: driving the entities by the wall clock, with late data and wrong clocks. */
@NullMarked
package org.swarmloc.runtime.live;

import org.jspecify.annotations.NullMarked;
