/** Internal: a cluster of separate server processes, and the means to harm them. */
@NullMarked
package org.swarmloc.chaos.real;

import org.jspecify.annotations.NullMarked;
