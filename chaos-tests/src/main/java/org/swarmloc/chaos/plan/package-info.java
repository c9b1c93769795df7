/** Internal: what a chaos run is to do, and the files that say so. */
@NullMarked
package org.swarmloc.chaos.plan;

import org.jspecify.annotations.NullMarked;
