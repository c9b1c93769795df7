/** Internal: the commands. Their flags and exit statuses are supported; these classes are not. */
@NullMarked
package org.swarmloc.cli;

import org.jspecify.annotations.NullMarked;
