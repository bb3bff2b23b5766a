//! Whatever happens, a file is whole: the old one or the new one.

use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use crate::{CERTQE, Folder, POSITIVE_ROOT, finish, send, spawn};

/// Every command that writes a file, with that file.
const WRITERS: [(&[&str], &str); 8] = [
    (&["qe", "in/root.qe", "--cert", "out/file"], "file"),
    (&["classify", "in/root.qe", "--cert", "out/file"], "file"),
    (&["solve", "-e", "x^2 = 2", "--cert", "out/file"], "file"),
    (&["points", "-e", "x*y = 1", "--cert", "out/file"], "file"),
    (&["smt", "sat.smt2", "--cert", "out/file"], "file"),
    (&["convert", "in/root.qe", "-o", "out/file"], "file"),
    (&["plot", "disc.ron", "-o", "out/file"], "file"),
    (&["batch", "in", "--out", "out"], "root.qe.ron"),
];

/// With a long name in them, the outputs are longer than a block of a limit on file sizes.
fn inputs() -> Folder {
    let name = "u".repeat(600);
    let script =
        format!("(declare-const {name} Real) (assert (= (* {name} {name}) 2)) (check-sat)");
    let folder =
        Folder::with(&[("in/root.qe", &POSITIVE_ROOT.replace('u', &name)), ("sat.smt2", &script)]);
    assert_eq!(folder.run(&["qe", "-e", "a^2 + b^2 < 1", "--cert", "disc.ron"]).status, 0);
    folder
}

fn reset(folder: &Folder, file: &str, old: Option<&str>) {
    std::fs::remove_dir_all(folder.path("out")).ok();
    std::fs::create_dir(folder.path("out")).unwrap();
    old.inspect(|text| folder.write(&format!("out/{file}"), text));
}

/// The disk is full at the first byte, or after 512.
#[test]
fn a_full_disk_keeps_the_old_file() {
    let folder = inputs();
    for (arguments, file) in WRITERS {
        for (blocks, old) in [(0, Some("old")), (1, Some("old")), (1, None)] {
            reset(&folder, file, old);
            let script = format!("ulimit -f {blocks}; exec \"$0\" \"$@\"");
            let mut shell = Command::new("sh");
            shell.args(["-c", &script, CERTQE]).args(arguments).current_dir(folder.path(""));
            let output = finish(spawn(&mut shell), "");
            assert_eq!(output.status, 2, "{arguments:?}: {output:?}");
            assert!((output.out + &output.err).contains(&format!("out/{file}: File too large")));
            let left =
                folder.list("out").into_iter().map(|name| folder.read(&format!("out/{name}")));
            assert_eq!(left.collect::<Vec<_>>(), Vec::from_iter(old), "{arguments:?}");
        }
    }
}

/// A process that has a file open in the folder `out`, if there is one.
#[cfg(target_os = "linux")]
fn writer(folder: &Folder, parent: u32) -> Option<u32> {
    let tasks = std::fs::read_dir(format!("/proc/{parent}/task")).ok()?.flatten();
    let children =
        tasks.filter_map(|task| std::fs::read_to_string(task.path().join("children")).ok());
    let children = children.collect::<String>();
    let out = folder.path("out");
    children.split_whitespace().flat_map(str::parse).chain([parent]).find(|process| {
        let open = std::fs::read_dir(format!("/proc/{process}/fd")).into_iter().flatten().flatten();
        open.flat_map(|entry| entry.path().read_link()).any(|file| file.starts_with(&out))
    })
}

/// The signal comes at the start, or as soon as the command is seen to be writing.
#[test]
#[cfg(target_os = "linux")]
fn a_kill_leaves_no_part_of_a_file() {
    let folder = inputs();
    for (arguments, file) in WRITERS {
        reset(&folder, file, None);
        assert_eq!(folder.run(arguments).status, 0);
        let new = folder.read(&format!("out/{file}"));
        for signal in ["KILL", "INT", "TERM"] {
            for (early, old) in [(true, Some("old")), (false, Some("old")), (false, None)] {
                reset(&folder, file, old);
                let mut child = folder.start(arguments);
                let mut running = true;
                while running && !early && writer(&folder, child.id()).is_none() {
                    running = child.try_wait().unwrap().is_none();
                }
                match signal {
                    "KILL" => child.kill().unwrap(),
                    _ if running => send(signal, child.id()),
                    _ => {}
                }
                child.wait().unwrap();
                let names = folder.list("out");
                assert!(old.is_none() || names.iter().any(|name| name == file));
                for name in names {
                    // The child of a batch may still be finishing its files.
                    let Ok(text) = std::fs::read_to_string(folder.path("out").join(&name)) else {
                        continue;
                    };
                    let receipt = serde_json::from_str::<serde_json::Value>(&text).is_ok();
                    assert!(text == new || Some(&*text) == old || receipt, "{arguments:?}: {name}");
                    // Only SIGKILL can come between naming a whole draft and renaming it.
                    assert!(name == file || signal == "KILL" || arguments[0] == "batch");
                }
            }
        }
    }
}

/// The file is so large that the kill is sure to come in the middle, at least once.
#[test]
#[cfg(target_os = "linux")]
fn a_kill_in_the_middle_leaves_no_draft() {
    let script = format!("; {}\n(assert true)\n", "long ".repeat(1 << 21));
    let folder = Folder::with(&[("large.smt2", &script)]);
    let caught = (0..50).any(|_| {
        reset(&folder, "file", Some("old"));
        let mut child = folder.start(&["convert", "large.smt2", "-o", "out/file"]);
        while writer(&folder, child.id()).is_none() && child.try_wait().unwrap().is_none() {}
        child.kill().unwrap();
        child.wait().unwrap();
        let texts = folder.list("out").into_iter().map(|name| folder.read(&format!("out/{name}")));
        let texts: Vec<String> = texts.collect();
        assert!(texts.iter().all(|text| text == "old" || *text == script));
        texts == ["old"]
    });
    assert!(caught);
}

#[test]
fn a_replaced_file_keeps_its_links_and_permissions() {
    let folder = Folder::with(&[("kept/private.ron", "old")]);
    let private = folder.path("kept/private.ron");
    std::fs::set_permissions(&private, PermissionsExt::from_mode(0o600)).unwrap();
    symlink(&private, folder.path("link.ron")).unwrap();
    assert_eq!(folder.run(&["qe", "-e", POSITIVE_ROOT, "--cert", "link.ron"]).status, 0);
    assert!(folder.path("link.ron").is_symlink() && folder.read("kept/private.ron") != "old");
    assert_eq!(private.metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn one_name_in_two_encodings_is_refused_in_smtlib() {
    let folder = Folder::with(&[]);
    let script =
        b"(assert (exists ((|\xe9| Real) (|\xc3\xa9| Real)) (< |\xe9| |\xc3\xa9|)))(check-sat)";
    folder.write("p.smt2", script);
    for command in ["qe", "smt"] {
        let output = folder.run(&[command, "p.smt2"]);
        assert!(output.status == 2 && output.err.contains("Latin-1"), "{output:?}");
    }
}

#[test]
fn a_certificate_may_have_a_byte_order_mark() {
    let folder = Folder::with(&[]);
    folder.run(&["qe", "-e", "exists x. x^2 = a", "--cert", "c.ron"]);
    let marked = format!("\u{feff}{}", folder.read("c.ron"));
    let wide: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [marked.as_bytes(), &wide] {
        folder.write("c.ron", bytes);
        assert_eq!(folder.run(&["eval", "c.ron", "a=-1"]).out, "false\n");
    }
}
