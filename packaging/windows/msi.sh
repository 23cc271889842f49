# shellcheck shell=bash disable=SC2154
# The part of packaging/build that makes the MSI. Isolume is unpacked in $home, and $windows is the
# Windows Java that the builder gave.

for tool in wixl wixl-heat msibuild unzip; do
  command -v $tool >/dev/null || fault "The MSI needs $tool. Install wixl, msitools and unzip."
done

given=$windows
if [ ! -d "$given" ]; then
  [ -f "$given" ] || fault "There is no Windows Java at $windows."
  given=$stage/java
  quietly unzip -q "$windows" -d "$given"
fi
javaw=$(find "$given/" -maxdepth 3 -path '*/bin/javaw.exe' -print -quit)
[ -n "$javaw" ] || fault "$windows is not a Windows Java: it has no bin/javaw.exe."
cp -RL "${javaw%/bin/javaw.exe}/" "$home/runtime"
chmod -R u+w "$home/runtime"
rm -rf "$home"/runtime/{jmods,include,lib/src.zip} "$home"/{bin/isolume,completion}

release=$home/runtime/release
[ -f "$release" ] || fault "$windows has no file named release, which says what Java it is."
feature=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$release")
[ "${feature:-0}" -ge 17 ] || fault "$windows is older than Java 17."
for module in java.se jdk.charsets jdk.httpserver jdk.unsupported; do
  grep -q "^MODULES=.*[\" ]${module}[\" ]" "$release" ||
    fault "$windows lacks the module $module. Give a whole JRE or JDK."
done
# A PE file names its processor four bytes into the header whose offset is at 60.
header=$(od -An -tu4 -j60 -N4 "$javaw")
[ "$(od -An -tx2 -j$((header + 4)) -N2 "$javaw")" = " 8664" ] || fault "$windows is not a Java for x64."

sources=$root/packaging/windows
msi=$(cd "$out" && pwd)/isolume-$version-x64.msi
cd "$tree/opt"
find isolume -type f | LC_ALL=C sort |
  wixl-heat --prefix isolume/ --directory-ref INSTALLDIR --component-group Files --var var.Home --win64 \
    >"$stage/files.wxs"
cp "$sources/isolume.ico" .
quietly wixl --arch x64 -D Home=isolume -D Win64=yes -D "Version=${version%%[-+]*}" \
  -o "$stage/isolume.msi" "$sources/isolume.wxs" "$stage/files.wxs"
queries=()
while read -r query; do
  queries+=(-q "$query")
done < <(grep -v '^\(--\|$\)' "$sources/tables.sql")
quietly msibuild "$stage/isolume.msi" "${queries[@]}"
mv "$stage/isolume.msi" "$msi"
echo "$msi"
