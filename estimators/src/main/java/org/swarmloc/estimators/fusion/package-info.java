/** Internal: the default filter. docs/filter.md gives the method and its reasons. */
@NullMarked
package org.swarmloc.estimators.fusion;

import org.jspecify.annotations.NullMarked;
