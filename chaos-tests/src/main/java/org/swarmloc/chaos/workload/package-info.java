/** Internal: what the devices send in a chaos run, and where they really are. */
@NullMarked
package org.swarmloc.chaos.workload;

import org.jspecify.annotations.NullMarked;
