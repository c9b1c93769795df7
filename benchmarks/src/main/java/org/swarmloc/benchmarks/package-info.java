/** Internal: the benchmarks, each beside its baseline. They are no part of the product. */
@NullMarked
package org.swarmloc.benchmarks;

import org.jspecify.annotations.NullMarked;
