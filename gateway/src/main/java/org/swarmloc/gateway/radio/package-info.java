/** Internal: the server's radio map, how it is learnt and shared, and its access points' events. */
@NullMarked
package org.swarmloc.gateway.radio;

import org.jspecify.annotations.NullMarked;
