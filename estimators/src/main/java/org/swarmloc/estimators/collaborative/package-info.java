/** Internal: the default filter. docs/filter.md gives the method and its reasons. */
@NullMarked
package org.swarmloc.estimators.collaborative;

import org.jspecify.annotations.NullMarked;
