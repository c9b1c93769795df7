/** Internal: sorting more messages than the heap holds. */
@NullMarked
package org.swarmloc.protocol.sorting;

import org.jspecify.annotations.NullMarked;
