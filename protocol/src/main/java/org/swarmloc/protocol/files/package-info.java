/** Supported API: reading logs of measurements, and writing files of estimates. */
@NullMarked
package org.swarmloc.protocol.files;

import org.jspecify.annotations.NullMarked;
