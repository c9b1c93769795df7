/** Internal: files and pictures of traces that have been matched to roads. */
@NullMarked
package org.swarmloc.analysis.matches;

import org.jspecify.annotations.NullMarked;
