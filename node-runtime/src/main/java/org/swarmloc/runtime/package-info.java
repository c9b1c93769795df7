/** Supported API: replaying logs through the node actors. */
@NullMarked
package org.swarmloc.runtime;

import org.jspecify.annotations.NullMarked;
