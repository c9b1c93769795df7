/** Internal: cell tables, and what a phone's reports say of where it is. */
@NullMarked
package org.swarmloc.estimators.maps.cells;

import org.jspecify.annotations.NullMarked;
