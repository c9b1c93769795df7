/** Internal: serving a table of endpoints on Pekko HTTP, with limits and problem documents. */
@NullMarked
package org.swarmloc.gateway.http;

import org.jspecify.annotations.NullMarked;
