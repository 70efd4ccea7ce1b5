#!/busybox sh
# The guest's first process. Its root becomes the host's, read-only, so it runs the same Node and
# the same build. The kernel's command line gives `node` and `agent`.
set -e
/busybox mkdir /bin /host
/busybox --install -s /bin
export PATH=/bin:/sbin:/usr/bin:/usr/sbin
for module in /modules/*; do
  case $module in
  *i2c-stub*) insmod "$module" chip_addr=0x1c ;;
  *softdog*) insmod "$module" soft_noboot=1 soft_margin=2 ;;
  *) insmod "$module" ;;
  esac
done
mount -t 9p -o trans=virtio,ro,cache=loose,msize=1048576 host /host
mount -t proc proc /host/proc
mount -t sysfs sysfs /host/sys
mount -t devtmpfs devtmpfs /host/dev
mount -t tmpfs tmpfs /host/run
export TMPDIR=/run
exec chroot /host "$node" "$agent"
