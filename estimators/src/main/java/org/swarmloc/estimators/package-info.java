/** Supported API: the filters, which need no actors, threads or clock. */
@NullMarked
package org.swarmloc.estimators;

import org.jspecify.annotations.NullMarked;
