/** Internal: the JSON that the routes and the stream have in common. */
@NullMarked
package org.swarmloc.gateway.documents;

import org.jspecify.annotations.NullMarked;
