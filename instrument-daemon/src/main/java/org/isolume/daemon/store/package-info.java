/** What a workstation keeps on disk: its calibrations and the spool of unsent events. */
@NullMarked
package org.isolume.daemon.store;

import org.jspecify.annotations.NullMarked;
