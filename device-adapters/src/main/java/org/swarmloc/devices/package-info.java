/** Supported API: what the decoder of a device's format is written against. */
@NullMarked
package org.swarmloc.devices;

import org.jspecify.annotations.NullMarked;
