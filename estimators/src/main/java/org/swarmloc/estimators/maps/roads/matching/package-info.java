/** Internal: map matching, after chapter 5.3 of Trogh's thesis. */
@NullMarked
package org.swarmloc.estimators.maps.roads.matching;

import org.jspecify.annotations.NullMarked;
