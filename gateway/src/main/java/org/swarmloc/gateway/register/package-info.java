/** Internal: the site's nodes as a table that can be loaded, edited and exported. */
@NullMarked
package org.swarmloc.gateway.register;

import org.jspecify.annotations.NullMarked;
