//! Drives headless Chromium through the DevTools protocol, over a pair of pipes.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;
use std::{env, fs, thread};

use serde_json::{Value, json};
use tempfile::TempDir;

/// Only so that a browser which hangs fails the test, with its log.
const PATIENCE: Duration = Duration::from_secs(100);

pub struct Browser {
    process: Child,
    commands: ChildStdin,
    messages: Receiver<Value>,
    events: Vec<Value>,
    last_id: u64,
    session: Option<Value>,
    profile: TempDir,
}

impl Browser {
    /// With scripts turned off, as the report must work without them.
    /// Where there is no browser this says so and gives `None`, except in CI, where it panics.
    pub fn start() -> Option<Self> {
        let Some(program) = find_program() else {
            assert!(env::var_os("CI").is_none(), "CI needs Chromium on PATH, or named by CHROMIUM");
            // Not `eprintln!`, whose output the test harness hides.
            let notice = "SKIPPED: no browser. Install Chromium, or set CHROMIUM to its path.";
            writeln!(std::io::stderr(), "{notice}").ok();
            return None;
        };
        let profile = TempDir::new().unwrap();
        let is_root = profile.path().metadata().unwrap().uid() == 0;
        // Chromium reads descriptor 3 and writes descriptor 4; the shell puts our pipes there.
        let mut process = Command::new("sh")
            .args(["-c", r#"exec "$0" "$@" 3<&0 4>&1 </dev/null >/dev/null"#])
            .arg(program)
            .args(["--headless", "--remote-debugging-pipe", "--disable-gpu", "--disable-quic"])
            .args(["--no-first-run", "--disable-background-networking", "--disable-sync"])
            .arg("--disable-component-update")
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .args(is_root.then_some("--no-sandbox"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(fs::File::create(profile.path().join("log")).unwrap())
            .spawn()
            .unwrap();
        let output = BufReader::new(process.stdout.take().unwrap());
        let (sender, messages) = channel();
        thread::spawn(move || {
            let mut messages = output.split(0).map_while(Result::ok);
            messages.try_for_each(|message| sender.send(serde_json::from_slice(&message).unwrap()))
        });
        let commands = process.stdin.take().unwrap();
        let mut browser = Self {
            process,
            commands,
            messages,
            events: Vec::new(),
            last_id: 0,
            session: None,
            profile,
        };
        let target = browser.call("Target.createTarget", json!({ "url": "about:blank" }));
        let tab = json!({ "targetId": target["targetId"], "flatten": true });
        browser.session = Some(browser.call("Target.attachToTarget", tab)["sessionId"].clone());
        for domain in ["Page", "Log", "Runtime", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser.call("Emulation.setScriptExecutionDisabled", json!({ "value": true }));
        Some(browser)
    }

    pub fn open(&mut self, page: &Path) {
        let url = format!("file://{}", page.display());
        self.loading(|browser| drop(browser.call("Page.navigate", json!({ "url": url }))));
    }

    /// Does something that leads to another page, and waits for that page.
    pub fn loading(&mut self, action: impl FnOnce(&mut Self)) {
        self.events.clear();
        action(self);
        while !self.events.iter().any(|event| event["method"] == "Page.loadEventFired") {
            let event = self.receive();
            self.events.push(event);
        }
    }

    /// `media` is "screen" or "print".
    pub fn show_on(&mut self, media: &str, width: u32) {
        let size =
            json!({ "width": width, "height": 800, "deviceScaleFactor": 1, "mobile": false });
        self.call("Emulation.setDeviceMetricsOverride", size);
        self.call("Emulation.setEmulatedMedia", json!({ "media": media }));
    }

    pub fn evaluate(&mut self, expression: &str) -> Value {
        let answer = self
            .call("Runtime.evaluate", json!({ "expression": expression, "returnByValue": true }));
        assert!(answer["exceptionDetails"].is_null(), "{expression}: {answer}");
        answer["result"]["value"].clone()
    }

    /// With the mouse, so that a control which something else covers does not respond.
    pub fn click(&mut self, selector: &str) {
        let place = self.evaluate(&format!(
            "{{ const element = document.querySelector({}); element.scrollIntoView({{ block: 'center' }});
                const box = element.getClientRects()[0]; [box.x + box.width / 2, box.y + box.height / 2] }}",
            json!(selector)
        ));
        for action in ["mousePressed", "mouseReleased"] {
            let event = json!({ "type": action, "x": place[0], "y": place[1], "button": "left", "clickCount": 1 });
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    /// What the console has shown since the page was opened, and any other file that it asked for.
    pub fn complaints(&self) -> Vec<String> {
        let complaints = self.events.iter().filter(|event| match event["method"].as_str() {
            Some("Log.entryAdded" | "Runtime.exceptionThrown" | "Runtime.consoleAPICalled") => true,
            Some("Network.requestWillBeSent") => event["params"]["type"] != "Document",
            _ => false,
        });
        complaints.map(|event| event["params"].to_string()).collect()
    }

    fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.last_id += 1;
        let mut command = json!({ "id": self.last_id, "method": method, "params": parameters });
        if let Some(session) = &self.session {
            command["sessionId"] = session.clone();
        }
        // If the browser has gone, `receive` says why.
        self.commands.write_all(format!("{command}\0").as_bytes()).ok();
        loop {
            let message = self.receive();
            if message["id"] == self.last_id {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].clone();
            }
            self.events.push(message);
        }
    }

    fn receive(&mut self) -> Value {
        self.messages.recv_timeout(PATIENCE).unwrap_or_else(|error| {
            let log = fs::read_to_string(self.profile.path().join("log")).unwrap_or_default();
            panic!("the browser did not answer ({error}):\n{log}")
        })
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        self.commands.write_all(b"{\"id\":0,\"method\":\"Browser.close\"}\0").ok();
        while self.messages.recv_timeout(Duration::from_secs(5)).is_ok() {}
        self.process.kill().ok();
        self.process.wait().ok();
    }
}

fn find_program() -> Option<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let names = ["chromium", "chromium-browser", "google-chrome"];
    let mut candidates =
        env::split_paths(&path).flat_map(|folder| names.map(|name| folder.join(name)));
    env::var_os("CHROMIUM")
        .map(PathBuf::from)
        .or_else(|| candidates.find(|program| program.is_file()))
}
