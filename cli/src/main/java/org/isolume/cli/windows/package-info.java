/** What an installation on Windows needs beside the commands. */
@NullMarked
package org.isolume.cli.windows;

import org.jspecify.annotations.NullMarked;
