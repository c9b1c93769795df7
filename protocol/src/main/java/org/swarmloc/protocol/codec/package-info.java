/** Internal: measurements and estimates to and from rows, and the limits of their values. */
@NullMarked
package org.swarmloc.protocol.codec;

import org.jspecify.annotations.NullMarked;
