/** Internal: driving the entities in log time, the same way on every run. */
@NullMarked
package org.swarmloc.runtime.replay;

import org.jspecify.annotations.NullMarked;
