/** Internal: text as people save it: encodings, numbers, times, and files written whole. */
@NullMarked
package org.swarmloc.protocol.text;

import org.jspecify.annotations.NullMarked;
