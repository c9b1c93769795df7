/** Internal: lane changes and the driving lane, after chapter 5.4 of Trogh's thesis. */
@NullMarked
package org.swarmloc.estimators.maps.roads.lanes;

import org.jspecify.annotations.NullMarked;
