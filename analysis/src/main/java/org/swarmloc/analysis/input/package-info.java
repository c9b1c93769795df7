/** Internal: mistakes of units and order that leave every single value plausible. */
@NullMarked
package org.swarmloc.analysis.input;

import org.jspecify.annotations.NullMarked;
