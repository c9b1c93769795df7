/** Internal: runs a decoder over bytes, checks what it finds, and counts what it skips. */
@NullMarked
package org.swarmloc.devices.decoding;

import org.jspecify.annotations.NullMarked;
