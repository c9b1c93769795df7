/** Internal: the decoders that come with swarmloc. */
@NullMarked
package org.swarmloc.devices.formats;

import org.jspecify.annotations.NullMarked;
