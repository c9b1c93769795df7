/** Internal: the road network of an OpenStreetMap file, and routes on it. */
@NullMarked
package org.swarmloc.estimators.maps.roads;

import org.jspecify.annotations.NullMarked;
