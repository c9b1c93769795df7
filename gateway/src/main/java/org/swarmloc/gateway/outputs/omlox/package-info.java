/** Internal: locations and fence events, in the style of an omlox hub. */
@NullMarked
package org.swarmloc.gateway.outputs.omlox;

import org.jspecify.annotations.NullMarked;
