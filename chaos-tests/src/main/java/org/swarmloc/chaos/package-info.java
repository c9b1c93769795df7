/** Internal: chaos runs, alone and in sweeps, and their reports. */
@NullMarked
package org.swarmloc.chaos;

import org.jspecify.annotations.NullMarked;
