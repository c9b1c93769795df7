/** Internal: playing a log into a server over HTTP. */
@NullMarked
package org.swarmloc.gateway.playback;

import org.jspecify.annotations.NullMarked;
