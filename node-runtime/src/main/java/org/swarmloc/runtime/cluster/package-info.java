/** Internal: the members of a cluster, how they find each other, and what passes between them. */
@NullMarked
package org.swarmloc.runtime.cluster;

import org.jspecify.annotations.NullMarked;
