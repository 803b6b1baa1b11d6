//! The cap that Linux's control groups put on memory, in either version.

use std::fs::read_to_string;
use std::path::Path;

/// Version 1 spells "no cap" as a number near 2⁶³.
const UNLIMITED: u64 = 1 << 60;

/// The least cap of this process's groups and of those above them. `root` holds `proc` and `sys`.
pub fn cap(root: &Path) -> Option<u64> {
    let groups = read_to_string(root.join("proc/self/cgroup")).ok()?;
    groups.lines().filter_map(|line| cap_of_group(&root.join("sys/fs/cgroup"), line)).min()
}

/// For a line such as `0::/user.slice` or `4:memory:/docker/1f`.
fn cap_of_group(mounts: &Path, line: &str) -> Option<u64> {
    let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
    let file = match controllers {
        "" => "memory.max",
        _ if controllers.split(',').any(|it| it == "memory") => "memory.limit_in_bytes",
        _ => return None,
    };
    // A container may see its own group at the top, under whatever path the line gives.
    let caps = Path::new(group.trim_start_matches('/')).ancestors().filter_map(|group| {
        read_to_string(mounts.join(controllers).join(group).join(file)).ok()?.trim().parse().ok()
    });
    caps.filter(|&bytes| bytes < UNLIMITED).min()
}

#[cfg(test)]
mod tests {
    fn cap(groups: &str, files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        let files = files.iter().map(|(name, text)| (format!("sys/fs/cgroup/{name}"), *text));
        for (name, text) in files.chain([("proc/self/cgroup".to_string(), groups)]) {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        super::cap(root.path())
    }

    #[test]
    fn version_2_takes_the_least_cap_above_the_process() {
        let files = [
            ("a/memory.max", "700\n"),
            ("a/b:c/memory.max", "max\n"),
            ("a/b:c/d/memory.max", "900\n"),
            ("other/memory.max", "5\n"),
        ];
        assert_eq!(cap("0::/a/b:c/d\n", &files), Some(700));
        assert_eq!(cap("0::/\n", &files), None);
        assert_eq!(cap("0::/\n", &[("memory.max", "512\n")]), Some(512));
    }

    #[test]
    fn version_1_reads_the_memory_controller() {
        let groups = "5:cpu,cpuacct:/other\n4:memory:/docker/1f\n0::/\n";
        let (top, own) = ("memory/memory.limit_in_bytes", "memory/docker/1f/memory.limit_in_bytes");
        let none = "9223372036854771712\n";
        assert_eq!(cap(groups, &[(top, none), (own, "600\n")]), Some(600));
        assert_eq!(cap(groups, &[(top, "800\n")]), Some(800));
        let other = ("memory/other/memory.limit_in_bytes", "5\n");
        assert_eq!(cap(groups, &[(top, none), (own, none), other]), None);
    }

    #[test]
    fn what_cannot_be_read_is_no_cap() {
        assert_eq!(cap("nonsense\n0::/\n", &[("memory.max", "lots")]), None);
        assert_eq!(super::cap(tempfile::tempdir().unwrap().path()), None);
    }
}
