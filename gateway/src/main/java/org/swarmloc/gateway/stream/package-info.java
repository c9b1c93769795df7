/** Internal: what each WebSocket client is told next. */
@NullMarked
package org.swarmloc.gateway.stream;

import org.jspecify.annotations.NullMarked;
