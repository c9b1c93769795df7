/** Internal: programs to copy from, which use the supported API alone. */
@NullMarked
package org.swarmloc.examples;

import org.jspecify.annotations.NullMarked;
