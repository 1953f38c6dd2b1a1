#!/bin/sh
# deb.sh VERSION WORK OUTPUT: makes a package of what is installed in WORK/debian/breadbin.
set -eu
version=$1
output=$3
template=$(cd "$(dirname "$0")" && pwd)/control.in
root=debian/breadbin
cd "$2"
umask 022

strip --remove-section=.comment --remove-section=.note "$root"/usr/bin/* "$root"/usr/lib/*/*.so."$version"
strip --strip-debug --enable-deterministic-archives "$root"/usr/lib/*/libbreadbin.a
gzip -9n "$root"/usr/share/man/man1/*.1
mkdir "$root/DEBIAN"
echo 'activate-noawait ldconfig' >"$root/DEBIAN/triggers"

# The commands open these libraries only when a file calls for them, which dpkg-shlibdeps cannot
# see. A program that links them makes it name their packages on this release of Debian.
# shellcheck disable=SC2086 # CC may be several words
echo 'char archive_read_new(void), sf_open_virtual(void), png_image_free(void);
int main(void) { return archive_read_new() + sf_open_virtual() + png_image_free(); }' |
    ${CC:-cc} -x c - -larchive -lsndfile -lpng -o "$root/late-libraries"
echo 'Source: breadbin' >debian/control
depends=$(dpkg-shlibdeps -O "$root"/usr/bin/* "$root/late-libraries")
rm "$root/late-libraries"

architecture=$(dpkg --print-architecture)
sed -e "s/@VERSION@/$version/" -e "s/@ARCHITECTURE@/$architecture/" \
    -e "s/@SIZE@/$(du -sk --apparent-size "$root/usr" | cut -f1)/" \
    -e "s/@DEPENDS@/${depends#shlibs:Depends=}/" "$template" >"$root/DEBIAN/control"
(cd "$root" && find usr -type f | LC_ALL=C sort | xargs md5sum >DEBIAN/md5sums)
chmod -R u=rwX,go=rX "$root"

package=$output/breadbin_${version}_$architecture.deb
dpkg-deb --root-owner-group --build "$root" "$package" >/dev/null
echo "$package"
