"""pydicom's sample files, as the tests of the DICOM gateway use them.

prepare FOLDER     copies them, each with a UID of its own, and writes a storescu profile that
                   proposes every one in its own transfer syntax
compare OURS THEIRS  prints a line for each instance under THEIRS: whether pydicom reads the same
                   data set as from OURS, its transfer syntax and its character set
"""
import sys
import warnings
from pathlib import Path

import pydicom

warnings.simplefilter("ignore")
SAMPLES = Path(pydicom.__file__).parent / "data"


def prepare(folder):
    contexts = set()
    for number, path in enumerate(sorted(SAMPLES.glob("*_files/*.dcm"))):
        sample = pydicom.dcmread(path, force=True)
        syntax, uid = sample.file_meta.get("TransferSyntaxUID"), sample.get("SOPInstanceUID")
        if syntax and uid and "SOPClassUID" in sample:
            # In place and at the same length, so that the rest stays as its maker encoded it.
            own = uid if syntax.is_deflated else f"2.25.{100 + number}".ljust(len(uid), "7")
            (folder / path.name).write_bytes(path.read_bytes().replace(uid.encode(), own.encode()))
            contexts.add((sample.SOPClassUID, syntax))
    lines = ["[[TransferSyntaxes]]"]
    offers = ["[[PresentationContexts]]", "[All]"]
    for number, (sop_class, syntax) in enumerate(sorted(contexts), 1):
        lines += [f"[Own{number}]", f"TransferSyntax1 = {syntax}"]
        offers += [f"PresentationContext{number} = {sop_class}\\Own{number}"]
    lines += offers
    lines += ["[[Profiles]]", "[Samples]", "PresentationContexts = All", ""]
    folder.with_suffix(".cfg").write_text("\n".join(lines))


def values(data_set):
    """Every value, without what only frames the encoding: group lengths and trailing padding."""
    return {
        element.tag: [values(item) for item in element.value] if element.VR == "SQ" else element.value
        for element in data_set
        if element.tag.element != 0 and element.tag != 0xFFFCFFFC
    }


def read_all(folder):
    for path in sorted(folder.rglob("*")):
        if path.is_file() and pydicom.misc.is_dicom(path):
            yield path, pydicom.dcmread(path)


def compare(ours, theirs):
    originals = {sample.SOPInstanceUID: (path, sample) for path, sample in read_all(ours)}
    for _, stored in read_all(theirs):
        if stored.SOPInstanceUID in originals:
            path, original = originals[stored.SOPInstanceUID]
            syntax = stored.file_meta.TransferSyntaxUID
            same = syntax == original.file_meta.TransferSyntaxUID and values(stored) == values(original)
            print("same" if same else "differs", path.name, syntax, stored.get("SpecificCharacterSet"), sep="\t")


{"prepare": prepare, "compare": compare}[sys.argv[1]](*map(Path, sys.argv[2:]))
