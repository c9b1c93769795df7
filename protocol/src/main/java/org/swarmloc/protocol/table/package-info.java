/** Internal: rows of named cells, read from and written to CSV and JSON. */
@NullMarked
package org.swarmloc.protocol.table;

import org.jspecify.annotations.NullMarked;
