/** Internal: self-contained HTML pages of tables and SVG charts, with no script. */
@NullMarked
package org.swarmloc.analysis.report;

import org.jspecify.annotations.NullMarked;
